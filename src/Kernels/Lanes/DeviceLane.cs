using ILGPU;

namespace LOpInf.Kernels;

/// <summary>One trajectory on one thread of an ILGPU device. It calls nothing that PTX lacks.</summary>
internal readonly struct DeviceLane(double value) : IFloatLane<DeviceLane>
{
    private readonly double value = value;

    public static int Width => 1;

    public static implicit operator DeviceLane(double value) => new(value);

    public static DeviceLane operator +(DeviceLane left, DeviceLane right) => left.value + right.value;

    public static DeviceLane operator -(DeviceLane left, DeviceLane right) => left.value - right.value;

    public static DeviceLane operator *(DeviceLane left, DeviceLane right) => left.value * right.value;

    public static DeviceLane operator /(DeviceLane left, DeviceLane right) => left.value / right.value;

    // Math.FusedMultiplyAdd would compile to a call of a function that no GPU has.
    public static DeviceLane MultiplyAdd(DeviceLane left, DeviceLane right, DeviceLane addend) =>
        left.value * right.value + addend.value;

    public static DeviceLane Sqrt(DeviceLane value) => Math.Sqrt(value.value);

    public static DeviceLane LowBitsToExponent(DeviceLane value) => Interop.IntAsFloat(Interop.FloatAsInt(value.value) << 52);

    public static DeviceLane ExponentToLowBits(DeviceLane value) =>
        Interop.IntAsFloat(Interop.FloatAsInt(value.value) >> 52 | 0x433UL << 52);

    public static DeviceLane IfAtMost(DeviceLane left, DeviceLane right, DeviceLane then, DeviceLane otherwise) =>
        AllAtMost(left, right) ? then : otherwise;

    // C# writes ≤ as "not greater or unordered", and ILGPU can lose the "unordered". These two comparisons need none.
    public static bool AllAtMost(DeviceLane left, DeviceLane right) => left.value < right.value | left.value == right.value;
}
