"""What a notebook shows: controls, tables, the break-it panel and the cab."""
