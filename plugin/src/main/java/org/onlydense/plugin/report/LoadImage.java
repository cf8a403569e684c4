package org.onlydense.plugin.report;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.onlydense.rom.measure.Load;
import org.onlydense.workflow.text.NumberText;

/** A load as VTK image data, which lies in its plane when ParaView shows it beside the run. */
public final class LoadImage {
  private LoadImage() {}

  /** Returns the text of a .vti file. */
  public static String text(Load load) {
    double[][] axes = load.axes();
    return """
        <?xml version="1.0"?>
        <VTKFile type="ImageData" version="1.0">
        <ImageData WholeExtent="%1$s" Origin="%2$s" Spacing="%3$s %3$s %3$s" Direction="%4$s">
        <Piece Extent="%1$s">
        <CellData Scalars="momentum_per_area">
        <DataArray type="Float64" Name="momentum_per_area" format="ascii">
        %5$s
        </DataArray>
        </CellData>
        </Piece>
        </ImageData>
        </VTKFile>
        """
        .formatted(
            "0 " + load.columns() + " 0 " + load.rows() + " 0 0",
            words(Arrays.stream(load.corner())),
            NumberText.exact(load.cell()),
            words(IntStream.range(0, 9).mapToDouble(k -> axes[k % 3][k / 3])),
            words(Arrays.stream(load.densities())));
  }

  private static String words(DoubleStream values) {
    return values.mapToObj(NumberText::exact).collect(Collectors.joining(" "));
  }
}
