#: error import Ring.Egg → Ring.Hen → Ring.Egg
#@ snapshot diagnostics
import Ring.Egg

main = Ring.Egg.egg({})
