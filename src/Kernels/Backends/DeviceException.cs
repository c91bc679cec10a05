namespace LOpInf.Kernels;

/// <summary>A GPU cannot do its work. That says nothing of the system that it was given.</summary>
internal sealed class DeviceException(string message, Exception? cause = null) : Exception(message, cause);
