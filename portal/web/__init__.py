"""HTTP. What the API and the console share: who is asking, how much and how often."""
