namespace ScatterSweep.Kernels;

/// <summary>One complex number in each lane.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Complex<T>(T re, T im)
    where T : unmanaged, ILane<T>
{
    public readonly T Re = re;
    public readonly T Im = im;

    public Complex<T> Conjugate { [MethodImpl(Inline)] get => new(Re, -Im); }

    public T MagnitudeSquared { [MethodImpl(Inline)] get => T.Fma(Re, Re, Im * Im); }

    public Complex<T> Inverse { [MethodImpl(Inline)] get => Conjugate * (T.Of(1) / MagnitudeSquared); }

    [MethodImpl(Inline)]
    public static Complex<T> Of(double real) => new(T.Of(real), T.Of(0));

    [MethodImpl(Inline)]
    public static Complex<T> operator +(Complex<T> a, Complex<T> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(Inline)]
    public static Complex<T> operator -(Complex<T> a, Complex<T> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(Inline)]
    public static Complex<T> operator -(Complex<T> a) => new(-a.Re, -a.Im);

    [MethodImpl(Inline)]
    public static Complex<T> operator *(Complex<T> a, T b) => new(a.Re * b, a.Im * b);

    [MethodImpl(Inline)]
    public static Complex<T> operator *(Complex<T> a, Complex<T> b) =>
        new(T.Fnma(a.Im, b.Im, a.Re * b.Re), T.Fma(a.Im, b.Re, a.Re * b.Im));

    /// <summary>This plus a b.</summary>
    [MethodImpl(Inline)]
    public Complex<T> Plus(Complex<T> a, Complex<T> b) =>
        new(T.Fnma(a.Im, b.Im, T.Fma(a.Re, b.Re, Re)), T.Fma(a.Im, b.Re, T.Fma(a.Re, b.Im, Im)));

    /// <summary>This minus a b.</summary>
    [MethodImpl(Inline)]
    public Complex<T> Minus(Complex<T> a, Complex<T> b) =>
        new(T.Fma(a.Im, b.Im, T.Fnma(a.Re, b.Re, Re)), T.Fnma(a.Im, b.Re, T.Fnma(a.Re, b.Im, Im)));

    [MethodImpl(Inline)]
    public static Complex<T> IfLess(T a, T b, Complex<T> then, Complex<T> otherwise) =>
        new(T.IfLess(a, b, then.Re, otherwise.Re), T.IfLess(a, b, then.Im, otherwise.Im));

    /// <summary>Writes this to slots 0 and 1.</summary>
    [MethodImpl(Inline)]
    public void StoreIn<TM>(TM m)
        where TM : struct, IMemory<T, TM>
    {
        m.Set(0, Re);
        m.Set(1, Im);
    }

    /// <summary>The number whose two slots are listed at <paramref name="entry"/> of the integer table.</summary>
    [MethodImpl(Inline)]
    public static Complex<T> Listed<TM>(TM m, int entry)
        where TM : struct, IMemory<T, TM> => new(m.Get(m.Integer(entry)), m.Get(m.Integer(entry + 1)));
}
