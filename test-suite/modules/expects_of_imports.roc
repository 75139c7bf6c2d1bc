#@ failures 1
#@ snapshot test
import Checked

expect Checked.half(8) == 4

expect Checked.half(7) == 3
