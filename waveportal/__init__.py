"""The Wave Portal site and command line."""
