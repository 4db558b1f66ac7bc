// Makes a PDF of a plot, with a library that is too large to load with the extension.
import type { Handlers, PdfApi } from "../../protocol";
import { pictureAsPdf } from "../../runner/files";
import { connectToParent } from "./parent";

connectToParent({ pdf: pictureAsPdf } satisfies Handlers<PdfApi>);
