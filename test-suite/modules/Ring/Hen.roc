import Ring.Egg

hen = |{}| Ring.Egg.egg({})
