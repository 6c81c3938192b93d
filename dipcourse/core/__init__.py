"""Array checks, files, samples, and the types that everything else is written in."""
