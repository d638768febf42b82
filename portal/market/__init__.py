"""Pure market calculations, driven by an edition. No database, clock or I/O."""
