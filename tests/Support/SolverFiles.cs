using System.Text;

namespace LOpInf.Tests;

/// <summary>One small record in each text format of a rig or a solver: the values 1.5, -2.5, 3.5 of a channel at 0.1, 0.2 and 0.3 s.</summary>
internal static class SolverFiles
{
    private static readonly (double Time, double Value)[] Samples = [(0.1, 1.5), (0.2, -2.5), (0.3, 3.5)];

    public static IReadOnlyDictionary<string, byte[]> All { get; } =
        new Dictionary<string, byte[]>
        {
            ["even.uff"] = Bytes(Universal("    58", 2, 1) + string.Concat(Samples.Select(s => E(s.Value, 12))) + "\n    -1\n"),
            ["uneven-big-endian.uff"] =
            [
                .. Bytes(Universal("    58b     2     2          11          36", 4, 0)),
                .. Samples.SelectMany(s =>
                    Enumerable
                        .Reverse(BitConverter.GetBytes((float)s.Time))
                        .Concat(Enumerable.Reverse(BitConverter.GetBytes(s.Value)))
                ),
                .. Bytes("    -1\n"),
            ],
            ["comma.lvm"] = Bytes(
                "LabVIEW Measurement,\nSeparator,Comma\nX_Columns,No\n***End_of_Header***,\n\nY_Unit_Label,mm,\nX0,0.1,\nDelta_X,0.1,\n***End_of_Header***,,\n"
                    + "X_Value,tip,Comment\n,1.5\n,-2.5,hit\n\nX0,0.3,\n***End_of_Header***,,\nX_Value,tip,Comment\n,3.5\n"
            ),
            ["names.rpt"] = Bytes(
                "\n                                U:U2 PI: BEAM-1 \n                  X                 N: 7       \n\n"
                    + string.Concat(Samples.Select(s => $"              {1000 * s.Time:F0}.E-03         {s.Value,8}\n"))
                    + "\n          MINIMUM   -2.5\n"
            ),
            ["modal-dynamic.dat"] = Bytes(
                "\n                    E I G E N V A L U E    N U M B E R     1\n\n displacements (vx,vy,vz) for set TIP and time  0.1000000E+01\n\n 7 9. 9. 9.\n"
                    + string.Concat(
                        Samples.Select(s =>
                            $"\n displacements (vx,vy,vz) for set TIP and time {E(s.Time, 14)}\n\n         7{E(s.Value, 14)}  1.000000-100  0.000000E+00\n"
                        )
                    )
            ),
            ["dynamic.frd"] = Bytes(
                "    1C\n"
                    + string.Concat(
                        Samples.Select(s =>
                            $"  100CL  101{E(s.Time, 12)}{1,12}{"",20} 1    1{"",10} 1\n -4  DISP        4    1\n -1{7,10}{E(s.Value, 12)}{E(0, 12)}{E(0, 12)}\n -3\n"
                        )
                    )
                    + " 9999\n"
            ),
        };

    private static byte[] Bytes(string text) => Encoding.ASCII.GetBytes(text);

    private static string E(double value, int width) => $"{value:0.00000E+00}".PadLeft(width);

    private static string Universal(string opening, int type, int even) =>
        UniversalHeader(opening, "tip", $"{type,10}         3{even,10}  1.00000E-01  1.00000E-01  0.00000E+00");

    /// <param name="form">The line that gives the type, the count and the spacing of the values.</param>
    public static string UniversalHeader(string opening, string title, string form) =>
        $"""
                -1
            {opening}
            {title}
            NONE
            NONE
            NONE
            NONE
                1         0    0         0 NONE               7   3 NONE               0   0
            {form}
                    17    0    0    0 Time                 s
                     8    0    0    0 Displacement         mm
                     0    0    0    0 NONE                 NONE
                     0    0    0    0 NONE                 NONE

            """;
}
