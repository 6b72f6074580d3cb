namespace Likewise.StyleBlit;

/// <summary>OpenCV's face finder with dlib's landmark trees, and their compact file.</summary>
internal sealed record CascadeModel(HaarCascade Cascade, ShapePredictor Predictor)
{
    public static CascadeModel Read(EnvelopeReader reader)
    {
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

    public void Write(EnvelopeWriter writer)
    {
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
    }
}
