namespace Likewise.StyleBlit;

/// <summary>
/// What <see cref="FaceDetector"/> and <see cref="FaceTracker"/> know about faces. The package holds no model: convert one.
/// It is immutable, and any number of threads may share it.
/// </summary>
public sealed class FaceModel
{
    private const int Version = 1;

    internal FaceModel(HaarCascade cascade, ShapePredictor predictor) => (Cascade, Predictor) = (cascade, predictor);

    internal HaarCascade Cascade { get; }

    internal ShapePredictor Predictor { get; }

    private static ReadOnlySpan<byte> Signature => "LWFACES\n"u8;

    /// <summary>Reads the models of OpenCV and dlib. The licences of both apply to the result.</summary>
    /// <param name="openCvCascade">A Haar cascade such as <c>haarcascade_frontalface_alt2.xml</c>.</param>
    /// <param name="dlibPredictor">A predictor such as <c>shape_predictor_68_face_landmarks.dat</c>, which excludes commercial use.</param>
    /// <returns>The compact model.</returns>
    /// <exception cref="InvalidDataException">A stream holds something else, or is damaged.</exception>
    public static FaceModel Convert(Stream openCvCascade, Stream dlibPredictor)
    {
        ArgumentNullException.ThrowIfNull(openCvCascade);
        ArgumentNullException.ThrowIfNull(dlibPredictor);
        return new(OpenCvCascade.Read(openCvCascade), new DlibPredictor(dlibPredictor).Read());
    }

    /// <summary>Reads what <see cref="Save"/> wrote, in this release or an earlier one.</summary>
    /// <param name="stream">The compact model. It is left open.</param>
    /// <returns>The model.</returns>
    /// <exception cref="InvalidDataException">The stream holds something else, is damaged, or is from a later release.</exception>
    public static FaceModel Load(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var reader = new EnvelopeReader(stream, Signature, Version, "compact face model");
        var cascade = new HaarCascade(
            reader.Read<int>(),
            reader.ReadAll<HaarStage>(reader.ReadCount(1, HaarCascade.MaxStages, "number of cascade stages")),
            reader.ReadAll<HaarNode>(reader.ReadCount(1, HaarCascade.MaxNodes, "number of cascade nodes")));
        var predictor = new ShapePredictor(
            reader.ReadAll<Vector2>(FaceLandmarks.Count),
            new ShapeStage[reader.ReadCount(1, ShapePredictor.MaxStages, "number of regressors")]);
        foreach (ref ShapeStage stage in predictor.Stages.AsSpan())
        {
            int depth = reader.ReadCount(1, ShapeStage.MaxDepth, "depth of trees");
            int trees = reader.ReadCount(1, ShapeStage.MaxTrees, "number of trees");
            stage = new(
                depth,
                reader.Read<float>(),
                reader.ReadAll<ShapeProbe>(reader.ReadCount(1, ShapeStage.MaxProbes, "number of probes")),
                reader.ReadAll<uint>(trees * ((1 << depth) - 1)),
                reader.ReadAll<byte>((trees << depth) * ShapeStage.LeafLength));
        }

        reader.Finish();
        return (cascade.Fault() ?? predictor.Fault()) is { } fault ? throw reader.Damaged(fault) : new(cascade, predictor);
    }

    /// <summary>Writes the compact model, which is a sixth of the size of dlib's file and needs no parsing.</summary>
    /// <param name="stream">Where it goes. It is left open.</param>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var writer = new EnvelopeWriter(stream, Signature, Version);
        writer.Write(Cascade.Side);
        writer.Write(Cascade.Stages.Length);
        writer.WriteAll<HaarStage>(Cascade.Stages);
        writer.Write(Cascade.Nodes.Length);
        writer.WriteAll<HaarNode>(Cascade.Nodes);
        writer.WriteAll<Vector2>(Predictor.Mean);
        writer.Write(Predictor.Stages.Length);
        foreach (ShapeStage stage in Predictor.Stages)
        {
            writer.Write(stage.Depth);
            writer.Write(stage.Trees);
            writer.Write(stage.Unit);
            writer.Write(stage.Probes.Length);
            writer.WriteAll<ShapeProbe>(stage.Probes);
            writer.WriteAll<uint>(stage.Splits);
            writer.WriteAll<byte>(stage.Leaves);
        }

        writer.Finish();
    }
}
