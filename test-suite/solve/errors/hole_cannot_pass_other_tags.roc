#: error type-mismatch Other
#@ no-refine
listed : _ -> [Left, Right]
listed = |side| if side == Left then Right else side

bad = listed(Other)
