namespace LOpInf.Kernels;

/// <summary>Where kernels run. A trajectory's result does not depend on how a back end groups it with others.</summary>
internal abstract class Backend
{
    public static Backend OneCore { get; } = new SimdBackend(1);

    /// <summary>How many batches may be at work at once.</summary>
    public virtual int Threads => 1;

    /// <summary>
    /// Does work that opens its batches on the back end that it is given. After a GPU's fault it may start again.
    /// </summary>
    public virtual void Run(Action<Backend> work) => work(this);

    /// <summary>How many of some trajectories go into one batch, if each needs so many slots beyond the layout's.</summary>
    public abstract int LanesFor(int trajectories, in Layout at, int extraSlots);

    /// <summary>The same for states at which the force or its derivatives are wanted.</summary>
    public virtual int LanesForStates(int states, in Layout at, int extraSlots) => LanesFor(states, at, extraSlots);

    public abstract IBatch Open(CompiledSystem system, int extraSlots, int lanes);
}

/// <summary>The memory of some trajectories that advance together.</summary>
internal interface IBatch : IDisposable
{
    /// <summary>The most steps that the next launch should take, so that it is short.</summary>
    int StepsPerLaunch { get; }

    /// <summary>Copies a vector into one lane of consecutive slots.</summary>
    void Write(int slot, int lane, ReadOnlySpan<double> values);

    void Launch(in Order order);

    /// <summary>Copies one lane of consecutive slots into a vector.</summary>
    void Read(int slot, int lane, Span<double> values);
}
