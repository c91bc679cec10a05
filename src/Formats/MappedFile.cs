using System.Buffers;
using System.IO.MemoryMappedFiles;

namespace LOpInf.Formats;

/// <summary>
/// The rest of a file as memory. The system pages it in and out, so it takes none of the process's own. The mapping
/// outlives the stream and ends when this is collected, so whoever holds a pointer or a span must keep this alive.
/// </summary>
internal sealed unsafe class MappedFile : MemoryManager<byte>
{
    /// <summary>A smaller file is as well read.</summary>
    public const int LeastBytes = 1 << 24;

    private readonly MemoryMappedViewAccessor view;
    private readonly long length;

    public MappedFile(FileStream file)
    {
        using var mapping = MemoryMappedFile.CreateFromFile(
            file,
            null,
            0,
            MemoryMappedFileAccess.Read,
            HandleInheritability.None,
            leaveOpen: true
        );
        (view, length) = (mapping.CreateViewAccessor(file.Position, 0, MemoryMappedFileAccess.Read), file.Length - file.Position);
        Start = (byte*)(view.SafeMemoryMappedViewHandle.DangerousGetHandle() + view.PointerOffset);
    }

    public byte* Start { get; }

    public override Span<byte> GetSpan() => new(Start, checked((int)length));

    public override MemoryHandle Pin(int elementIndex = 0) => new(Start + elementIndex);

    public override void Unpin() { }

    protected override void Dispose(bool disposing) => view.Dispose();
}
