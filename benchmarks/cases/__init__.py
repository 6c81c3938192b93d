"""What is timed, one module for each family of operations."""
