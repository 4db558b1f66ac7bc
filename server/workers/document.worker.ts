// Makes documents for the extension, whose own thread must stay free.
import { documentOf } from "../../core/literate/document";
import type { DocumentApi } from "../../protocol/workers";
import { connectToParent } from "./parent";

connectToParent({ markdown: documentOf } satisfies DocumentApi);
