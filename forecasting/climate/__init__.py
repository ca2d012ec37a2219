"""Wave climate, workability, storms and design waves, from records that have not failed."""
