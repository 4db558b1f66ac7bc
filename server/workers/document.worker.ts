// Makes documents for the extension, whose own thread must stay free.
import type { DocumentApi } from "../../protocol";
import { documentWithResults } from "./documentWithResults";
import { connectToParent } from "./parent";

connectToParent({ markdown: documentWithResults } satisfies DocumentApi);
