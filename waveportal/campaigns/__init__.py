"""Uploads, and their way from original files to analysed parts."""
