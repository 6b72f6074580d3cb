using System.Text;

namespace Likewise.StyleBlit.Tests;

/// <summary>A model of our own in OpenCV's and dlib's formats, small enough to work out by hand.</summary>
internal static class TinyModel
{
    /// <summary>Passes a window whose lower half is lighter than its upper half, unless its right half is the lighter too.</summary>
    public static byte[] Cascade => Encoding.UTF8.GetBytes("""
        <?xml version="1.0"?>
        <opencv_storage><cascade><featureType>HAAR</featureType><height>8</height><width>8</width>
          <stages><_><stageThreshold>0.5</stageThreshold><weakClassifiers>
            <_><internalNodes>0 1 0 0.2 -1 -2 1 0.2</internalNodes><leafValues>0 1 0</leafValues></_>
          </weakClassifiers></_></stages>
          <features>
            <_><rects><_>0 0 8 8 -1.</_><_>0 4 8 4 2.</_></rects></_>
            <_><rects><_>0 0 8 8 -1.</_><_>4 0 4 8 2.</_></rects></_>
          </features>
        </cascade></opencv_storage>
        """);

    public static Vector2[] Mean => [.. Faces.At(50, 30, 40).Points.ToArray().Select(point => point / 100)];

    /// <summary>
    /// One tree, which moves the shape right by 0.1 if the chin is lighter than the bridge of the nose, and else up by 0.1.
    /// </summary>
    public static byte[] Predictor()
    {
        var bytes = new List<byte>();
        void Integers(params long[] values)
        {
            foreach (long value in values)
            {
                byte[] magnitude = new BigInteger(Math.Abs(value)).ToByteArray(isUnsigned: true);
                bytes.AddRange([(byte)(magnitude.Length | (value < 0 ? 0x80 : 0)), .. magnitude]);
            }
        }

        void Reals(params float[] values) => Array.ForEach(values, value => Integers((long)(value * (1 << 20)), -20));
        void Shape(IEnumerable<Vector2> points)
        {
            Integers(-136, -1);
            Reals([.. points.SelectMany(point => new[] { point.X, point.Y })]);
        }

        Integers(1);
        Shape(Mean);
        Integers(1, 1, 1, 0, 1);
        Reals(20.5f);
        Integers(2);
        Shape(Enumerable.Repeat(new Vector2(0.1f, 0), 68));
        Shape(Enumerable.Repeat(new Vector2(0, -0.1f), 68));
        Integers(1, 2, 8, 27, 1, 2);
        Reals(0, -0.05f, 0, 0);
        return [.. bytes];
    }

    public static FaceModel Convert(byte[]? cascade = null, byte[]? predictor = null) =>
        FaceModel.Convert(new MemoryStream(cascade ?? Cascade), new MemoryStream(predictor ?? Predictor()));

    /// <summary>100x100 pixels, dark in the upper half and light in the lower.</summary>
    public static Picture Dawn() => new(100, 100, [.. Enumerable.Range(0, 10000).Select(i => i < 5000 ? 0xFF202020 : 0xFFE0E0E0)]);
}
