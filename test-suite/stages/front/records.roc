#@ snapshot parse canonicalize
point = { x: 1, y: 2 }

punned = |x| { x }

moved = { point & x: point.y }

first = (1, 2).0

getter = .x

setter = &y

built = { Result.map2 <- x: Ok(1), _: Ok(2) }
