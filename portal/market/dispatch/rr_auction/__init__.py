"""The cross-zonal auction of replacement reserves. `clearing.clear` takes a `case.Case` to its result."""
