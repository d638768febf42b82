"""Tables: auctions of reserve capacity, who holds it, and its transfer."""
