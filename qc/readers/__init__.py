"""Files to tables, spectra and bursts."""
