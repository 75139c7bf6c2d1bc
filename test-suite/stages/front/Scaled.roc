#@ snapshot parse canonicalize solve
module { factor } -> [scale]

scale = |n| n * factor
