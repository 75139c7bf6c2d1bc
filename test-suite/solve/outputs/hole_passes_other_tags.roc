#: type listed : [Left, Right]a -> [Left, Right]a where a implements Eq
#@ no-refine
listed : _ -> [Left, Right]
listed = |side| if side == Left then Right else side

expect listed(Other) == Other
