namespace ScatterSweep.Kernels;

/// <summary>In a study, the group delay at the point before the current one, from the phase steps on both sides of it.</summary>
/// <param name="Element">Where the integer table lists the two slots of the element.</param>
/// <param name="Weights">Where the number table holds, for each point, the weights of the earlier and the later step.</param>
/// <param name="State">Four slots: the result, the last step, and the last value of the element.</param>
internal readonly record struct GroupDelayKernel(int Element, int Weights, int State) : IKernel
{
    [MethodImpl(Hot)]
    public void Run<T, TM>(TM m)
        where T : unmanaged, ILane<T>
        where TM : struct, IMemory<T, TM>
    {
        Complex<T> now = Complex<T>.Listed(m, Element), last = new(m.Get(State + 2), m.Get(State + 3));
        double earlier = m.Number(Weights + (2 * m.Point)), later = m.Number(Weights + (2 * m.Point) + 1);
        var step = Elementary<T>.Phase(now * last.Conjugate);

        // A step of weight zero lies outside the network, and may hold anything.
        m.Set(State, (earlier == 0 ? T.Of(0) : T.Of(earlier) * m.Get(State + 1)) + (later == 0 ? T.Of(0) : T.Of(later) * step));
        m.Set(State + 1, step);
        m.Set(State + 2, now.Re);
        m.Set(State + 3, now.Im);
    }
}
