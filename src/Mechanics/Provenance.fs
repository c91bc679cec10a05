namespace LOpInf.Mechanics

open System
open System.Reflection
open System.Runtime.InteropServices
open System.Security.Cryptography

/// Tells a record from any other, whatever file it came from.
type internal RecordDigest =
    {
        Samples: int
        /// In hexadecimal. It covers the times, then the channels sample by sample, then the inputs likewise,
        /// all as little-endian doubles.
        Sha256: string
    }

    static member Of(record: Record) : RecordDigest =
        use hash = IncrementalHash.CreateHash HashAlgorithmName.SHA256

        let append (numbers: float[]) =
            hash.AppendData(MemoryMarshal.AsBytes(ReadOnlySpan numbers))

        let appendValues (part: Record) =
            for block in part.Blocks do
                append (Operators.flat block.Values)

        append record.Times
        appendValues record
        Option.iter appendValues (Option.ofObj record.Inputs)

        {
            Samples = record.Samples
            Sha256 = Convert.ToHexStringLower(hash.GetHashAndReset())
        }

/// How a model was made. It holds no path and no date, so that the same work gives the same file.
type internal Provenance =
    {
        Method: string
        /// Of the program. Null where it is not known, as for a model of format version 1. So are the options.
        Version: string
        /// Those that bear on the result, as a JSON object.
        Options: string
        Records: RecordDigest[]
    }

    /// Of a model about which nothing else is known.
    static member Of(method: string) : Provenance =
        {
            Method = method
            Version = null
            Options = null
            Records = [||]
        }

    /// Of a model that this program makes.
    static member Of(method: string, options: string, records: RecordDigest[]) : Provenance =
        let version =
            typeof<RecordDigest>.Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()

        {
            Method = method
            Version = version.InformationalVersion
            Options = options
            Records = records
        }
