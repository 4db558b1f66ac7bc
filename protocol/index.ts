export { STEP_EVENT, type DebugStep, type LaunchAttributes } from "./debug";
export type {
  KnobDetails,
  KnobSummary,
  LatticeApi,
  LatticeChoice,
  LatticeRequest,
  ListQuery,
  MadxVerdict,
  Outline,
  Shown,
  SourcePlace,
  ViewQuery,
} from "./lattice";
export type { LatticeHostApi, LatticePageApi } from "./latticePage";
export type { CommonHostApi } from "./page";
export type {
  AnalysedParams,
  ChooseJobParams,
  DocumentParams,
  ExtensionCapabilities,
  JobResult,
  MatchParams,
  MissingFolder,
  NotificationsToClient,
  NotificationsToServer,
  PlotParams,
  PlotResult,
  Requests,
} from "./requests";
export { createPeer, RpcError, type Api, type ArgumentOf, type Handlers, type Remote, type ResultOf } from "./rpc";
export type { PageContext, TableHostApi, TablePageApi } from "./tablePage";
export type {
  DocumentApi,
  EngineApi,
  EngineFailure,
  EngineProgress,
  PdfApi,
  StudyApi,
  StudyHostApi,
  StudyOutcome,
} from "./workers";
