#: error import imports itself
#@ snapshot diagnostics
import Mirror as Me

left = 1

right = Me.left
