"""The files of DAMAS, Transelectrica's market platform."""
