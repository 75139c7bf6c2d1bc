import Ring.Hen

egg = |{}| Ring.Hen.hen({})
