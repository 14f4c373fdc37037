"""The robust null: a model of one series under its test's null, and draws that keep its shocks."""
