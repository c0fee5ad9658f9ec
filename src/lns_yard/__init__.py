"""An open optimiser for railway stations and yards."""
