import Bool exposing [true]
import List as L exposing [len]

expect true and len(L.single(1)) == 1
