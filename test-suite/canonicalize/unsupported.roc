#: error unsupported `Task`
#@ snapshot diagnostics

later = Task.ok(1)
