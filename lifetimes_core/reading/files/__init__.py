"""From a file of any kind to a Table of cells. Nothing here knows what a column means."""
