namespace DcDsl.Solvers;

/// <summary>
/// Gauss–Newton steps. On affine maps a line search keeps them in bounds; on curved ones, Levenberg–Marquardt
/// damping does.
/// </summary>
internal sealed class NewtonStepper(Descent descent, NewtonSystem system, RowCurvature[] terms) : Stepper
{
    private const double FirstCaution = 1e-2;
    private const double LeastCaution = 1e-8;
    private const double FirstDamping = 1e-2;
    private const double LeastDamping = 1e-16;
    private const double ScaleDecay = 0.3;
    private const int MostRetries = 24;

    // Full steps that move many kinks at once may rise before they fall. So early in a stage a step need only beat
    // the highest of the last few values.
    private const int RememberedValues = 10;
    private const int BoldSteps = 25;

    private readonly Composite _sum = descent.Sum;
    private readonly Column _scales = Column.Allocate(descent.Sum.Unknowns);
    private readonly Column _work = Column.Allocate(descent.Sum.IsAffine ? 0 : descent.Sum.Unknowns);
    private readonly double[] _recent = new double[RememberedValues];
    private int _steps;
    private double _caution;
    private double _damping;
    private bool _isSmooth;
    private bool _isKinkedSeries;

    // With kinks in both the loss and the penalty of a long series, some kink is always on the move. Its stages end
    // sooner, and leave the rest to the multipliers.
    public override Pace Pace =>
        new(Steps: 50, GradientFall: _isKinkedSeries ? 0.5 : 0.2, GapFall: 0.02, Shrink: 15, Pace.FinestResolution);

    public override bool Inspects => true;

    public override void Restart()
    {
        (_caution, _damping, _isSmooth) = (FirstCaution, _sum.IsAffine ? 0 : FirstDamping, true);
        _isKinkedSeries = system is BandedSystem;
        _sum.Team.Clear(_scales);
        foreach (RowCurvature rows in terms)
        {
            rows.Restart();
            _isKinkedSeries &= rows.Stage.HasMultipliers;
            _isSmooth &= !rows.Stage.HasMultipliers;
        }
    }

    public override void BeginStage()
    {
        _steps = 0;
        foreach (RowCurvature rows in terms)
        {
            rows.BeginStage();
        }

        if (!_isSmooth)
        {
            _sum.Team.Clear(_scales);
        }
    }

    public override bool Step()
    {
        foreach (RowCurvature rows in terms)
        {
            if (rows.Stage.IsActive)
            {
                rows.Update(descent.Step, _caution);
            }
        }

        system.Assemble();
        bool moved = _sum.IsAffine ? TryPlain() : TryDamped();
        _caution = Math.Clamp(
            descent.Step == 1 ? _caution / 10 : descent.Step < 0.5 ? _caution * 10 : _caution, LeastCaution, 1);
        return moved;
    }

    private bool TryPlain()
    {
        Aim();
        _recent[_steps++ % _recent.Length] = descent.Value;
        double highest = descent.Value;
        foreach (double value in _recent.AsSpan(0, Math.Min(_steps, _recent.Length)))
        {
            highest = Math.Max(highest, value);
        }

        return descent.Search(inspect: true, allowance: _isSmooth || _steps > BoldSteps ? 0 : highest - descent.Value);
    }

    private bool TryDamped()
    {
        // Each unknown is damped by the largest curvature that it has had lately, so that none runs off onto a plateau.
        system.Diagonal(_work);
        for (int j = 0; j < _scales.Length; j++)
        {
            _scales[j] = Math.Max(ScaleDecay * _scales[j], _work[j]);
        }

        for (int retry = 0; retry < MostRetries; retry++)
        {
            Aim();
            double promise = -_sum.Team.Dot(descent.Gradient, _sum.Direction);
            double length = _sum.Team.Dot(_scales, _sum.Direction, _sum.Direction);
            if ((promise < 1e3 * descent.Noise || FollowBend(length))
                && descent.Search(inspect: true, _isSmooth ? 1 : 4))
            {
                double agreement = Math.Pow((4 * descent.Gain / (promise + (_damping * length))) - 1, 3);
                double factor = descent.Step < 1 ? Math.Min(1 / descent.Step, 4) : Math.Clamp(1 - agreement, 0.2, 2);
                _damping = Math.Clamp(_damping * (double.IsNaN(factor) ? 1 : factor), LeastDamping, 1e100);
                return true;
            }

            _damping = Math.Max(_damping, 1e-12) * Math.Pow(2, retry + 1);
        }

        _damping = FirstDamping;
        _sum.Move();
        return false;
    }

    /// <summary>
    /// Geodesic acceleration: corrects the direction for the bend of the residuals along it, which lets a step follow
    /// a curved valley. Returns false if the correction is too large for the linear model to be trusted.
    /// </summary>
    private bool FollowBend(double squaredLength)
    {
        _sum.Aim();
        _sum.Team.Clear(_work);
        foreach (RowCurvature rows in terms)
        {
            if (rows.Stage.IsActive && !rows.Stage.Term.IsAffine)
            {
                rows.AddBend(probe: 0.1, result: _work);
            }
        }

        system.Solve(_work);
        _sum.Team.Add(_sum.Direction, -0.5, _work, _sum.Direction);
        return _sum.Team.Dot(_scales, _work, _work) <= 0.5 * squaredLength;
    }

    private void Aim()
    {
        system.Factor(_damping, _scales);
        _sum.Team.Scale(-1, descent.Gradient, _sum.Direction);
        system.Solve(_sum.Direction);
    }
}
