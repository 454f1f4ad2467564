import java.io.FileInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.TreeSet;
import org.verapdf.gf.foundry.VeraGreenfieldFoundryProvider;
import org.verapdf.pdfa.Foundries;
import org.verapdf.pdfa.flavours.PDFAFlavour;

/** For each PDF in a folder and each standard, prints a line: file, standard, and the rules that it breaks. */
public class Validate {
    public static void main(String[] arguments) throws Exception {
        VeraGreenfieldFoundryProvider.initialise();
        var foundry = Foundries.defaultInstance();
        for (Path file : Files.newDirectoryStream(Path.of(arguments[0]), "*.pdf")) {
            for (String standard : new String[] {"2a", "ua1"}) {
                var flavour = PDFAFlavour.byFlavourId(standard);
                try (var parser = foundry.createParser(new FileInputStream(file.toFile()), flavour)) {
                    var result = foundry.createValidator(flavour, false).validate(parser);
                    var broken = new TreeSet<String>();
                    result.getFailedChecks().keySet().forEach(rule -> broken.add(rule.getClause() + "-" + rule.getTestNumber()));
                    if (!result.isCompliant() && broken.isEmpty()) {
                        broken.add("unknown");
                    }
                    System.out.println(file.getFileName() + " " + standard + " " + String.join(" ", broken));
                }
            }
        }
    }
}
