"""Tables in CSV or Excel: how any is read, and the columns of each kind."""
