package org.onlydense.plugin.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import javax.imageio.ImageIO;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.plugin.Cli;
import org.onlydense.workflow.report.Figures;

class ReportHtmlTest {
  private static final String MARKUP = "</script><img/src=x>\"'&amp;{{style}}";
  private static final String QUICK = " --basis pod --dynamics linear --fields " + MARKUP;

  @TempDir Path folder;

  /** A sheet with a wave in one field, which is greatest at the top right at first. */
  private void write(String name, int frames, boolean moves) throws IOException {
    try (SeriesWriter writer =
        SeriesWriter.create(folder.resolve(name), WriteOptions.defaults(), List.of())) {
      for (int j = 0; j < frames; j++) {
        double[] points = new double[300];
        double[] wave = new double[100];
        for (int i = 0; i < 100; i++) {
          int x = i % 10;
          int y = i / 10;
          points[3 * i] = x + (moves ? 0.01 * j * y + 0.1 * Math.sin(y + 0.2 * j) : 0);
          points[3 * i + 1] = y;
          wave[i] = x * y + Math.sin(x - 0.3 * j);
        }
        writer.add(
            j,
            Frame.of(
                DataArray.of("Points", 3, points),
                List.of(DataArray.of(MARKUP, 1, wave)),
                List.of()));
      }
      writer.commit();
    }
  }

  private Document page(String out) throws IOException {
    return Jsoup.parse(folder.resolve(out).resolve("report.html"));
  }

  private static JsonNode chart(Element element) throws IOException {
    return new ObjectMapper().readTree(element.attr("data-chart"));
  }

  private static BufferedImage picture(Element image) throws IOException {
    byte[] png = Base64.getDecoder().decode(image.attr("src").replaceFirst(".*,", ""));
    return ImageIO.read(new ByteArrayInputStream(png));
  }

  @Test
  void theFiguresAreThoseOfTheJsonAndNamesStayText() throws IOException {
    write("in", 24, true);
    assertThat(Cli.succeed(folder, "run in/run.pvd --out out --modes 2" + QUICK).out())
        .contains("report.html", "onlydense view");
    Document page = page("out");
    JsonNode json =
        new ObjectMapper().readTree(Files.readString(folder.resolve("out/report.json")));
    assertThat(page.select("table").first().select("tr").get(2).text())
        .startsWith(
            MARKUP
                + " 6 "
                + Figures.r2(json.get("reconstruction").get(MARKUP).get("r2").asDouble()));
    assertThat(
            chart(page.select("figure:contains(Backtest: error) [data-chart]").first())
                .at("/lines/0/y/0")
                .floatValue())
        .isEqualTo(json.at("/forecast/backtest/error/0").floatValue());
    assertThat(
            chart(page.select("figure:contains(share of each) [data-chart]").first())
                .at("/lines/1/label")
                .asText())
        .isEqualTo(MARKUP);
    assertThat(page.select("summary").eachText()).contains(MARKUP);
    assertThat(page.select("script")).hasSize(1);
    assertThat(page.select("[href]")).isEmpty();
    assertThat(page.select("[src]").eachAttr("src"))
        .hasSize(2 * 9 + 2)
        .allMatch(source -> source.startsWith("data:image/png"));
    assertThat(page.select("figcaption").text()).contains("t = 23, a fitted frame");
  }

  @Test
  void anEvaluationShowsTheForecastOfLaterFrames() throws IOException {
    write("in", 16, true);
    write("longer", 24, true);
    Cli.succeed(folder, "fit in/run.pvd --out m.odm" + QUICK);
    assertThat(Cli.succeed(folder, "evaluate m.odm longer/run.pvd --out ev --json").json())
        .isNotEmpty();
    assertThat(page("ev").text())
        .contains("On this input's 8 later frames", "after the model's last frame");
  }

  @Test
  void whatWasNotTestedIsNotPraised() throws IOException {
    write("in", 4, false);
    Cli.succeed(folder, "run in/run.pvd --out out --holdout none" + QUICK);
    Document page = page("out");
    assertThat(page.select(".unknown strong").eachText())
        .containsExactly("Not scored", "No backtest", "Keep them");
    assertThat(page.text()).contains("a fitted frame", "the forecast is untested");
    BufferedImage truth = picture(page.select("img").first());
    int near = truth.getWidth() / 25;
    int far = truth.getWidth() - near;
    assertThat(truth.getRGB(far, near) & 0xffffff).as("top right").isGreaterThan(0xf00000);
    assertThat(truth.getRGB(near, far) & 0xffffff).as("bottom left").isLessThan(0x500000);
  }
}
