import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.spi.ToolProvider;

/** Runs javac for each line of its input, which has the arguments with tabs between them. */
public final class CompileServer {
    private CompileServer() {}

    /** Ends each answer with a line that has a zero byte and the exit status. */
    public static void main(String[] unused) throws IOException {
        ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            out.println("\n\0" + javac.run(out, out, line.split("\t")));
        }
    }
}
