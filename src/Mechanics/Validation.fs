/// How well a model predicts records, by record and by channel.
module internal LOpInf.Mechanics.Validation
