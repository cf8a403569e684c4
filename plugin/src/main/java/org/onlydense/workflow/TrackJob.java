package org.onlydense.workflow;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.measure.MaterialPoint;
import org.onlydense.workflow.export.ForecastTimes;
import org.onlydense.workflow.export.ModelPlayback;
import org.onlydense.workflow.export.ParticleSample;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.export.RequestedTimes;
import org.onlydense.workflow.export.Tracks;
import org.onlydense.workflow.model.Particles;
import org.onlydense.workflow.study.DesignParticles;
import org.onlydense.workflow.study.Designs;
import org.onlydense.workflow.text.NumberText;

/** Follows some particles of a run's files, a model's run or a design. */
record TrackJob(TrackRequest request, Job job) {
  TrackResult run() {
    MeasureRequest source = request.source;
    if (request.ids.length + request.gauges.size() == 0 && request.sample < 1) {
      throw new DataException("choose the particles with --ids, --gauge or --sample");
    }
    Model model = source.checkedModel().orElse(null);
    Tracks tracks = model == null ? ofFiles(source) : ofModel(source, model);
    return new TrackResult(tracks, job.remarks());
  }

  private Tracks ofFiles(MeasureRequest source) {
    try (ParticleRun run = source.open(job)) {
      double[] times =
          source.times.length == 0
              ? run.times()
              : RequestedTimes.frames(source.times, run.times(), job);
      Tracks tracks = follow(source.play(run), times);
      run.watch().requireUnchanged();
      return tracks;
    }
  }

  private Tracks ofModel(MeasureRequest source, Model model) {
    job.naming(model);
    Particles at = DesignParticles.read(source.at);
    ModelPlayback playback;
    if (source.design == null) {
      playback = Designs.run(model, Designs.chosen(model, source.run, ""));
    } else {
      playback =
          Designs.predict(
              model,
              source.design.design(model, source.extrapolate, job),
              at,
              String.valueOf(source.at),
              job);
      playback.side().ifPresent(side -> side.sentences().forEach(job::note));
    }
    return follow(
        playback,
        ForecastTimes.series(playback, source.times, source.until, source.extrapolate, job));
  }

  private Tracks follow(Playback playback, double[] times) {
    Particles particles = playback.particles();
    long[] ids = Tracks.ids(particles);
    Set<Long> wanted = LongStream.of(request.ids).boxed().collect(Collectors.toSet());
    Map<Long, List<Integer>> named =
        IntStream.range(0, ids.length)
            .filter(i -> wanted.contains(ids[i]))
            .boxed()
            .collect(Collectors.groupingBy(i -> ids[i]));
    Set<Integer> rows = new LinkedHashSet<>();
    for (long id : request.ids) {
      if (!named.containsKey(id)) {
        LongSummaryStatistics all = LongStream.of(ids).summaryStatistics();
        throw new InputException(
            request.source.input,
            "has no particle with the id %d; its ids go from %d to %d"
                .formatted(id, all.getMin(), all.getMax()));
      }
      rows.addAll(named.get(id));
    }
    for (List<Double> place : request.gauges) {
      String name = place.stream().map(NumberText::exact).collect(Collectors.joining(","));
      int row =
          MaterialPoint.nearest(particles.body().positions(), place)
              .orElseThrow(
                  () ->
                      new InputException(
                          request.source.input,
                          "has no particle that starts near the gauge at " + name));
      job.note("the gauge at %s is particle %d".formatted(name, ids[row]));
      rows.add(row);
    }
    if (request.sample > 0) {
      IntStream.of(new ParticleSample(ids, request.sample, 0).rows(ids))
          .limit(request.sample)
          .forEach(rows::add);
    }
    return Tracks.of(playback, rows.stream().mapToInt(row -> row).toArray(), times, job);
  }
}
