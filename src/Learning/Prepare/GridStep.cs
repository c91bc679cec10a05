namespace LOpInf.Learning;

/// <summary>Chooses the time from node to node.</summary>
internal static class GridStep
{
    /// <summary>The largest whole multiple of the sampling step that resolves the motion and leaves enough nodes.</summary>
    /// <param name="radians">That the motion's highest frequency may turn through in a step.</param>
    public static double Of(Measurements data, double radians, double highestOmega, GridSettings settings)
    {
        var resolving = Math.Min(radians / highestOmega, data.Period / settings.MinNodesPerPeriod);

        var fittedTime = data.Records.Sum(record => record.Fitted.Search * record.Coordinates.Step);
        var shortest = data.Records.Min(record => record.Coordinates.Duration);
        var leavingEnough = Math.Min(fittedTime / settings.MinNodes, shortest / settings.MinNodesPerRecord);

        var sampling = data.Records.Max(record => record.Coordinates.Step);
        return sampling * Math.Max(1, Math.Floor(Math.Min(resolving, leavingEnough) / sampling));
    }
}
