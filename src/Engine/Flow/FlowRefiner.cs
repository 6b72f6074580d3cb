using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Likewise.Engine.Flow;

/// <summary>
/// Variational refinement (Kroeger et al. 2016, section 2.3): robust constancy of brightness and gradient against
/// total variation, linearized once. It fills flat areas from their edges and keeps motion boundaries.
/// </summary>
internal sealed class FlowRefiner(Size size)
{
    private const float BrightnessWeight = 5;
    private const float GradientWeight = 10;
    private const float SmoothnessWeight = 20;

    // Squared sizes below which a slope is noise, and below which a penalty is quadratic.
    private const float Flat = 1;
    private const float Tolerance = 0.05f * 0.05f;

    private readonly FloatPlane _difference = FloatPlane.Padded(size);
    private readonly FloatPlane _stiffness = FloatPlane.Padded(size);

    // The data term's normal equations: [xx xy; xy yy] · flow = pull.
    private readonly FloatPlane _xx = FloatPlane.Padded(size);
    private readonly FloatPlane _xy = FloatPlane.Padded(size);
    private readonly FloatPlane _yy = FloatPlane.Padded(size);
    private readonly FlowField _pull = new(size);
    private readonly FlowField _spare = new(size);

    public void Run(FloatPlane from, FloatPlane to, FlowField flow, int sweeps, Compute compute)
    {
        compute.ForRows(size.Width, size.Height, (first, end) => Subtract(from, to, flow, first, end));
        compute.ForRows(size.Width, size.Height, (first, end) => Linearize(from, flow, first, end));
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            compute.ForRows(size.Width, size.Height, (first, end) => Relax(flow, _spare, first, end));
            compute.ForRows(size.Width, size.Height, (first, end) => Relax(_spare, flow, first, end));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Robust(float weight, Floats squared) =>
        Vector256.Create(weight) / Vector256.Sqrt(squared + Vector256.Create(Tolerance));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats PerSlope(Floats x, Floats y) => Floats.One / ((x * x) + (y * y) + Vector256.Create(Flat));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Within(Floats position, int length) =>
        Vector256.GreaterThanOrEqual(position, Floats.One) & Vector256.LessThanOrEqual(position, Vector256.Create<float>(length - 2));

    private void Subtract(FloatPlane from, FloatPlane to, FlowField flow, int first, int end)
    {
        for (int y = first; y < end; y++)
        {
            Span<float> own = from.Row(y), shiftX = flow.X.Row(y), shiftY = flow.Y.Row(y), difference = _difference.Row(y);
            for (int x = 0; x < own.Length; x += Vector<float>.Count)
            {
                Vector<float> across = Vector<float>.Indices + new Vector<float>(x) + PixelLanes.Load(shiftX, x);
                Vector<float> down = new Vector<float>(y) + PixelLanes.Load(shiftY, x);
                PixelLanes.Store(to.Sample(across, down) - PixelLanes.Load(own, x), difference, x);
            }

            _difference.ExtendRow(y);
        }
    }

    private void Linearize(FloatPlane from, FlowField flow, int first, int end)
    {
        for (int y = first; y < end; y++)
        {
            for (int x = 0; x < size.Width; x += EightPixels.Count)
            {
                EightPixels image = from.At(x, y), change = _difference.At(x, y), flowX = flow.X.At(x, y), flowY = flow.Y.At(x, y);
                Floats u = flowX[0, 0], v = flowY[0, 0], twice = image[0, 0] + image[0, 0];
                Floats inside = Within(Floats.Indices + Vector256.Create<float>(x) + u, size.Width)
                    & Within(Vector256.Create<float>(y) + v, size.Height);

                Floats ix = image.SlopeX, iy = image.SlopeY, iz = change[0, 0], scale = PerSlope(ix, iy);
                Floats brightness = (Robust(BrightnessWeight, iz * iz * scale) * scale) & inside;

                Floats ixx = image[1, 0] + image[-1, 0] - twice, iyy = image[0, 1] + image[0, -1] - twice;
                Floats ixy = (image[1, 1] + image[-1, -1] - image[1, -1] - image[-1, 1]) * 0.25f;
                Floats ixz = change.SlopeX, iyz = change.SlopeY, scaleX = PerSlope(ixx, ixy), scaleY = PerSlope(ixy, iyy);
                Floats gradient = Robust(GradientWeight, (ixz * ixz * scaleX) + (iyz * iyz * scaleY)) & inside;
                Floats alongX = gradient * scaleX, alongY = gradient * scaleY;

                Floats xx = (brightness * ix * ix) + (alongX * ixx * ixx) + (alongY * ixy * ixy);
                Floats xy = (brightness * ix * iy) + (alongX * ixx * ixy) + (alongY * ixy * iyy);
                Floats yy = (brightness * iy * iy) + (alongX * ixy * ixy) + (alongY * iyy * iyy);
                _xx.At(x, y)[0, 0] = xx;
                _xy.At(x, y)[0, 0] = xy;
                _yy.At(x, y)[0, 0] = yy;
                _pull.X.At(x, y)[0, 0] = (xx * u) + (xy * v) - (brightness * ix * iz) - (alongX * ixx * ixz) - (alongY * ixy * iyz);
                _pull.Y.At(x, y)[0, 0] = (xy * u) + (yy * v) - (brightness * iy * iz) - (alongX * ixy * ixz) - (alongY * iyy * iyz);

                // Half each, as two pixels share the link between them.
                Floats ux = flowX.SlopeX, uy = flowX.SlopeY, vx = flowY.SlopeX, vy = flowY.SlopeY;
                _stiffness.At(x, y)[0, 0] = Robust(SmoothnessWeight / 2, (ux * ux) + (uy * uy) + (vx * vx) + (vy * vy));
            }

            _stiffness.ExtendRow(y);
        }
    }

    // Jacobi steps, whose result does not depend on the order of rows. A link to the pixel's own value damps them.
    private void Relax(FlowField flow, FlowField next, int first, int end)
    {
        for (int y = first; y < end; y++)
        {
            for (int x = 0; x < size.Width; x += EightPixels.Count)
            {
                EightPixels stiffness = _stiffness.At(x, y), u = flow.X.At(x, y), v = flow.Y.At(x, y);
                Floats own = stiffness[0, 0], left = own + stiffness[-1, 0], right = own + stiffness[1, 0];
                Floats up = own + stiffness[0, -1], down = own + stiffness[0, 1], links = own + left + right + up + down;
                Floats pullX = _pull.X.At(x, y)[0, 0] + (own * u[0, 0]) + (left * u[-1, 0])
                    + (right * u[1, 0]) + (up * u[0, -1]) + (down * u[0, 1]);
                Floats pullY = _pull.Y.At(x, y)[0, 0] + (own * v[0, 0]) + (left * v[-1, 0])
                    + (right * v[1, 0]) + (up * v[0, -1]) + (down * v[0, 1]);
                Floats xx = _xx.At(x, y)[0, 0] + links, xy = _xy.At(x, y)[0, 0], yy = _yy.At(x, y)[0, 0] + links;
                Floats scale = Floats.One / ((xx * yy) - (xy * xy));
                next.X.At(x, y)[0, 0] = ((yy * pullX) - (xy * pullY)) * scale;
                next.Y.At(x, y)[0, 0] = ((xx * pullY) - (xy * pullX)) * scale;
            }

            next.ExtendRow(y);
        }
    }
}
