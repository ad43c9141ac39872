namespace ScatterSweep.Kernels;

/// <summary>Runs one instruction over a tile. The bundles are independent, which hides the latency of a divide.</summary>
internal static class Tape<T, TM>
    where T : unmanaged, ILane<T>
    where TM : struct, IMemory<T, TM>
{
    [MethodImpl(Hot)]
    public static void Each<TOperator>(TM m, int at)
        where TOperator : struct, IOperator
    {
        int result = m.Integer(at + 1), first = m.Integer(at + 3), last = m.Integer(at + 2 + m.Integer(at + 2));
        for (var i = 0; i < m.Bundles; i++)
        {
            var bundle = m.Bundle(i);
            bundle.Set(result, TOperator.Apply(bundle.Get(first), bundle.Get(last)));
        }
    }

    [MethodImpl(Hot)]
    public static void IfLess(TM m, int at)
    {
        int result = m.Integer(at + 1), a = m.Integer(at + 3), b = m.Integer(at + 4), then = m.Integer(at + 5), otherwise = m.Integer(at + 6);
        for (var i = 0; i < m.Bundles; i++)
        {
            var bundle = m.Bundle(i);
            bundle.Set(result, T.IfLess(bundle.Get(a), bundle.Get(b), bundle.Get(then), bundle.Get(otherwise)));
        }
    }

    [MethodImpl(Hot)]
    public static void Turn(TM m, int at)
    {
        int result = m.Integer(at + 1), turns = m.Integer(at + 3);
        for (var i = 0; i < m.Bundles; i++)
            new Row<T, TM>(m.Bundle(i), result).Set(0, Elementary<T>.Turn(m.Bundle(i).Get(turns)));
    }

    [MethodImpl(Hot)]
    public static void Product(TM m, int at)
    {
        var result = m.Integer(at + 1);
        Operand a = new(m, at + 3), b = new(m, at + 5);
        for (var i = 0; i < m.Bundles; i++)
        {
            var bundle = m.Bundle(i);
            new Row<T, TM>(bundle, result).Set(0, a.In(bundle) * b.In(bundle));
        }
    }

    [MethodImpl(Hot)]
    public static void Accumulate(TM m, int at, bool subtract)
    {
        var result = m.Integer(at + 1);
        Operand a = new(m, at + 3), b = new(m, at + 5), c = new(m, at + 7);
        for (var i = 0; i < m.Bundles; i++)
        {
            var bundle = m.Bundle(i);
            Complex<T> sum = a.In(bundle), x = b.In(bundle), y = c.In(bundle);
            new Row<T, TM>(bundle, result).Set(0, subtract ? sum.Minus(x, y) : sum.Plus(x, y));
        }
    }

    /// <summary>A complex operand, looked up once for the tile.</summary>
    [method: MethodImpl(Inline)]
    public readonly struct Operand(TM m, int entry)
    {
        private readonly int _re = m.Integer(entry), _im = m.Integer(entry + 1);

        [MethodImpl(Inline)]
        public Complex<T> In(TM bundle) => new(bundle.Get(_re), bundle.Get(_im));
    }
}
