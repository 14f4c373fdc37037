"""From rows of cells to tables: their headers, and the titles and notes around them."""
