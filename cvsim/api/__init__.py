"""The public functions and classes that join several layers."""
