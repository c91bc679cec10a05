"""The stages of build/package.py."""
