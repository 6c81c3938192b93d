"""The exercises, one module a topic. Every module here is found and loaded by itself."""
