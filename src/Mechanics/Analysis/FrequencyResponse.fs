/// Frequency responses and coherence of forced records.
module internal LOpInf.Mechanics.FrequencyResponse
