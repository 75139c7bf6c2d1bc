#@ exit 1
#@ snapshot run
eight = |x| (x, x, x, x, x, x, x, x)

sixty_four = |x| eight(eight(x))

main = List.len([sixty_four(sixty_four(sixty_four(1u64)))])
