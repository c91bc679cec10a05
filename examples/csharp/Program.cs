// Tests a model on a record, predicts on from that record's start, and finds the resonances. Arguments: MODEL DATA
using LOpInf;

var model = ReducedModel.Load(args[0]);
var recorded = Recording.Read(args[1])[0];

var validation = model.Validate(recorded);
Console.WriteLine($"The model is off by {validation.Error:P2}.");

var predicted = model.Predict(recorded, duration: 0.2, Console.Error.WriteLine);
var response = model.Response();
Console.WriteLine($"After 0.2 s, {response.Observed} is at {predicted.Channel(response.Observed)[^1]:G3}.");
foreach (var level in response.Levels)
    Console.WriteLine($"At {level.Force:P0} of the largest force, it peaks at {level.Highest.Frequency:F1} Hz.");

return validation.Error < 0.05 ? 0 : 1;
