package org.onlydense.rom.study;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.morph.Morph;
import org.onlydense.rom.morph.Outline;
import org.onlydense.rom.morph.OutlineFitter;
import org.onlydense.rom.morph.Points;
import org.onlydense.rom.regression.GaussianProcess;

/**
 * The shape on which a study's basis lives, with the morph from it to any design. The idea is that
 * of mesh morphing Gaussian processes (Casenave, Staber and Roynard, 2023).
 */
public record CommonShape(Body body, List<PartShape> parts) {

  public static CommonShape read(Section section, Body body, List<DesignPoint> designs) {
    List<PartShape> parts = section.list("parts", part -> PartShape.read(part, designs));
    Section.require(parts.size() == body.parts(), "list of parts");
    return new CommonShape(body, parts);
  }

  public void write(Section section) {
    parts.forEach(part -> part.write(section.append("parts")));
  }

  /** Tells whether a part's morph also lines up the motion. */
  public boolean isWarped(int part) {
    return parts.get(part).warp() != null;
  }

  /** Returns the morph that was fitted to one of the runs. */
  public Morph ofRun(int run) {
    return morph(process -> process.outputs(run), process -> process.outputs(run));
  }

  /** Returns the morph of a run whose particles are known and whose motion is not. */
  Morph ofLeftOut(int run) {
    return morph(process -> process.outputs(run), process -> process.leftOutMean(run));
  }

  /** Returns the morph that the parameters predict. */
  public Morph ofDesign(DesignPoint design) {
    return morph(
        process -> process.mean(design.coordinates()),
        process -> process.mean(design.coordinates()));
  }

  private Morph morph(
      Function<GaussianProcess, double[]> outline, Function<GaussianProcess, double[]> warp) {
    return new Morph(
        parts.stream().map(part -> part.outline(outline)).toList(),
        parts.stream().map(part -> part.warp(warp)).toList());
  }

  /** Fits the outlines to a design's own particles, which must include every part. */
  public List<Outline> outlines(Body own) {
    return IntStream.range(0, parts.size())
        .mapToObj(part -> new OutlineFitter(parts.get(part).template(), body, part).fit(own))
        .toList();
  }

  /**
   * Returns the common particles in a morph's outlines, with the mass that a query gives each part.
   */
  public Body particles(Morph morph, Function<GaussianProcess, double[]> query) {
    double[] factors = masses(body);
    Arrays.setAll(
        factors,
        part ->
            factors[part] > 0
                ? Math.exp(query.apply(parts.get(part).mass())[0]) / factors[part]
                : 0);
    // Rounded, the positions are written in single precision if the study's are.
    double[] xyz = Morph.of(morph.outlines()).toOwn(body).positions();
    boolean single = Arrays.stream(body.positions()).allMatch(x -> (float) x == x);
    return Points.moved(body, single ? Vectors.toDoubles(Vectors.toFloats(xyz)) : xyz)
        .withMasses(
            IntStream.range(0, body.size())
                .mapToDouble(i -> body.mass(i) * factors[body.label(i)])
                .toArray());
  }

  /** Returns particles whose parts weigh what those of another body do. */
  public static Body weighedLike(Body own, Body other) {
    double[] ours = masses(own);
    double[] theirs = masses(other);
    return own.withMasses(
        IntStream.range(0, own.size())
            .mapToDouble(i -> own.mass(i) * theirs[own.label(i)] / ours[own.label(i)])
            .toArray());
  }

  /** Returns the mass of each part. */
  static double[] masses(Body body) {
    double[] masses = new double[body.parts()];
    IntStream.range(0, body.size()).forEach(i -> masses[body.label(i)] += body.mass(i));
    return masses;
  }
}
