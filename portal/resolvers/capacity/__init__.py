"""Root fields: auctions of reserve capacity, who holds it, and its transfer."""
