// Predicts a record from its opening samples, and says how far off that is. Arguments: MODEL DATA
using LOpInf;

var model = ReducedModel.Load(args[0]);
var recorded = Recording.Read(args[1])[0];
var predicted = model.Predict(recorded, recorded.Times[^1] - recorded.Times[0], Console.Error.WriteLine);

var pairs = model.Channels.SelectMany(name => recorded.Channel(name).Zip(predicted.Channel(name))).ToArray();
var error = Math.Sqrt(pairs.Sum(pair => Math.Pow(pair.First - pair.Second, 2)) / pairs.Sum(pair => pair.First * pair.First));
Console.WriteLine($"The prediction is off by {error:P2}.");
return error < 0.05 ? 0 : 1;
