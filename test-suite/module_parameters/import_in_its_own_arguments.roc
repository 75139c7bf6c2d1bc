#: error cyclic-definition `Twice`
import Twice { change: |n| Twice.twice(n) }
