#@ snapshot parse canonicalize
#: prints 12
import Scaled { factor: 2 } as Twice exposing [scale]

main = Twice.scale(scale(3))
