"""The mathematics on plain integers: a discriminant and coordinates in, integers out. No object, and no SymPy."""
