"""Series in, result out."""
