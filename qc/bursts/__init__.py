"""Empty until the analysis lands: overwrite this file."""
