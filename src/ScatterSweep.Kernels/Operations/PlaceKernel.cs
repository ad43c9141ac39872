namespace ScatterSweep.Kernels;

/// <summary>Copies a matrix into part of a larger one.</summary>
internal readonly record struct PlaceKernel(Block Source, Block Destination) : IKernel
{
    public void Run<T, TM>(TM m)
        where T : unmanaged, ILane<T>
        where TM : struct, IMemory<T, TM> => Blocks<T, TM>.Copy(m, Source, Destination);
}

/// <summary>Makes a multiple of the identity.</summary>
internal readonly record struct FillKernel(int Diagonal, Block Destination) : IKernel
{
    public void Run<T, TM>(TM m)
        where T : unmanaged, ILane<T>
        where TM : struct, IMemory<T, TM> => Blocks<T, TM>.Fill(m, Diagonal, Destination);
}
