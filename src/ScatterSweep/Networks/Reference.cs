using ScatterSweep.Planning;

namespace ScatterSweep.Networks;

/// <summary>The three definitions of a port's waves. They agree where the reference impedance is real.</summary>
internal static class Waves
{
    public const double Power = 0;
    public const double Pseudo = 1;
    public const double Traveling = 2;

    public static readonly string[] Names = ["power", "pseudo", "traveling"];

    public static double? Parse(string name) =>
        Array.IndexOf(Names, name.Trim().ToLowerInvariant().Replace("travelling", "traveling", StringComparison.Ordinal)) is var index and >= 0 ? index : null;

    /// <summary>Why an impedance cannot be a reference, or null if it can.</summary>
    public static string? Objection(Complex z, double wave) =>
        z.Real > 0 ? null
        : z.Real < 0 ? "its real part is negative"
        : z.Imaginary == 0 ? "it is zero"
        : wave == Traveling ? null
        : $"it has no real part, and so no {Names[(int)wave]} waves; use wave = \"traveling\"";
}

/// <summary>A port's waves: a = k (V + Z I) and b = k (V - Z' I).</summary>
/// <param name="Z">The reference impedance.</param>
/// <param name="Wave">One of <see cref="Waves"/>.</param>
internal sealed record Reference(Term Z, Real Wave)
{
    public static Reference Of(double ohms) => new(ohms, Waves.Power);

    /// <summary>Z': the conjugate of Z for power waves, and otherwise Z.</summary>
    public Term Back => Term.IfLess(Wave, 0.5, Z.Conjugate, Z);

    /// <summary>k.</summary>
    public Term Scale
    {
        get
        {
            var root = Real.Sqrt(Z.Re);
            Term power = 0.5 / root;
            return Z.IsReal ? power : Term.IfLess(Wave, 0.5, power, Term.IfLess(Wave, 1.5, root * 0.5 / Z.Magnitude, (Term)0.5 / Term.Sqrt(Z)));
        }
    }

    /// <summary>V = A a + B b.</summary>
    public (Term A, Term B) Voltage => (Back * Current.A, Z * Current.A);

    /// <summary>I = A a + B b.</summary>
    public (Term A, Term B) Current
    {
        get
        {
            var gain = (Term)1 / (Scale * (Z + Back));
            return (gain, -gain);
        }
    }

    /// <summary>The same impedance with power waves. A mode below cut-off has none, and takes 50 ohm.</summary>
    public Reference PowerForm => Z.IsReal || Wave.Known == Waves.Power ? this : new(Term.IfLess(Z.Magnitude * 1e-12, Z.Re, Z, 50), Waves.Power);

    /// <summary>a/b at this port, when it sees the impedance numerator/denominator.</summary>
    public Term Reflection(Term numerator, Term denominator) => numerator.Minus(Z, denominator) / (numerator + (Back * denominator));

    /// <summary>The impedance of a one-port with reflection s in this reference, as a fraction that stays finite for an open.</summary>
    public (Term Numerator, Term Denominator) Impedance(Term s) => (Back + (Z * s), (Term)1 - s);

    public bool IsSameAs(Reference other) => Term.Same(Z, other.Z) && (Z.IsReal || Real.Same(Wave, other.Wave));
}
