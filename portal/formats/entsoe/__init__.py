"""The ENTSO-E documents (IEC 62325) that providers and the TSO exchange."""
