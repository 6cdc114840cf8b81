; The Windows installer. installer/setup_exe.py compiles it, and defines:
;   VERSION   such as 1.0.0
;   PAYLOAD   the frozen program folder, and SIZE_KB its size
;   REMOVALS  a file of Delete and RMDir lines, one for each thing in that folder
;   OLDEST_BUILD  of Windows 10
;   ICON, OUTPUT, TARGET

Target ${TARGET}
SetCompressor /SOLID lzma
ManifestDPIAware true
AllowSkipFiles off

Name EelDesk
OutFile "${OUTPUT}"
BrandingText "EelDesk ${VERSION}"
!define UNLESS_ASKED "$PROGRAMFILES64\EelDesk"
InstallDir "${UNLESS_ASKED}"

VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 ProductName EelDesk
VIAddVersionKey /LANG=0 FileDescription "EelDesk Setup"
VIAddVersionKey /LANG=0 FileVersion "${VERSION}"
VIAddVersionKey /LANG=0 LegalCopyright ""

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\EelDesk"
!define EXTENSION "Software\Classes\.eeldesk"
!define FILE_TYPE "Software\Classes\EelDesk.Project"

; "Highest" asks nothing of a standard user, who gets the per-user installation.
!define MULTIUSER_EXECUTIONLEVEL Highest
!define MULTIUSER_MUI
!define MULTIUSER_USE_PROGRAMFILES64
!define MULTIUSER_INSTALLMODE_INSTDIR EelDesk
!define MULTIUSER_INSTALLMODE_FUNCTION ChooseFolder
!define MULTIUSER_INSTALLMODE_DEFAULT_REGISTRY_KEY "${ENTRY}"
!define MULTIUSER_INSTALLMODE_DEFAULT_REGISTRY_VALUENAME InstallLocation
!include MultiUser.nsh
!include x64.nsh

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!insertmacro MULTIUSER_PAGE_INSTALLMODE
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
; No "Run EelDesk" box: it would start the program with the installer's administrator rights.
!define MUI_FINISHPAGE_TEXT "$(Finished)"
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(ProjectsKept)"
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES

; Windows' own language chooses between them.
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE French
!macro Message NAME ENGLISH FRENCH
  LangString ${NAME} ${LANG_ENGLISH} "${ENGLISH}"
  LangString ${NAME} ${LANG_FRENCH} "${FRENCH}"
!macroend
!insertmacro Message FileType "EelDesk project" "Projet EelDesk"
!insertmacro Message Finished \
  "EelDesk is installed. Open it from the Start menu, or double-click a project." \
  "EelDesk est installé. Ouvrez-le depuis le menu Démarrer, ou double-cliquez sur un projet."
!insertmacro Message ProjectsKept \
  "EelDesk will be removed from this computer. Your projects and settings are kept." \
  "EelDesk va être retiré de cet ordinateur. Vos projets et vos réglages sont conservés."
!insertmacro Message StillOpen \
  "EelDesk is open. Save your work and close it, then try again." \
  "EelDesk est ouvert. Enregistrez votre travail et fermez-le, puis réessayez."
!insertmacro Message NotWritable \
  "You may not write in $INSTDIR. Start again and choose another folder." \
  "Vous ne pouvez pas écrire dans $INSTDIR. Recommencez en choisissant un autre dossier."
!insertmacro Message NotRemoved \
  "The previous version could not be removed. Restart the computer, then try again." \
  "La version précédente n’a pas pu être retirée. Redémarrez l’ordinateur, puis réessayez."
!insertmacro Message NeedsAdministrator \
  "Only an administrator can install or remove EelDesk for all users." \
  "Seul un administrateur peut installer ou retirer EelDesk pour tous les utilisateurs."
!insertmacro Message NeedsWindows \
  "EelDesk needs a 64-bit edition of Windows 10 version 1809 or later." \
  "EelDesk nécessite une édition 64 bits de Windows 10 version 1809 ou d’une version ultérieure."

Var AskedFolder

!macro Refuse MESSAGE
  MessageBox MB_OK|MB_ICONSTOP "$(${MESSAGE})" /SD IDOK
  SetErrorLevel 2
  Quit
!macroend

; Windows lets nobody open a running program for writing.
!macro RequireClosed PROGRAM
  ${DoWhile} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $0 "${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(StillOpen)" /SD IDCANCEL IDCANCEL`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro RefreshExplorer
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"  ; SHCNE_ASSOCCHANGED
!macroend

; MultiUser.nsh reads these switches too, but waits for a click when it refuses a silent run.
Function ReadSwitches
  ${GetParameters} $1
  ClearErrors
  ${GetOptions} $1 /CurrentUser $0
  ${IfNot} ${Errors}
    Call MultiUser.InstallMode.CurrentUser
  ${EndIf}
  ClearErrors
  ${GetOptions} $1 /AllUsers $0
  ${IfNot} ${Errors}
    Call MultiUser.InstallMode.AllUsers
    ${If} $MultiUser.InstallMode != AllUsers
      !insertmacro Refuse NeedsAdministrator
    ${EndIf}
  ${EndIf}
FunctionEnd

; The folder given by /D=, else that of the installed version, else the mode's usual one.
Function ChooseFolder
  ReadRegStr $0 SHCTX "${ENTRY}" InstallLocation
  ${If} $AskedFolder != "${UNLESS_ASKED}"
    StrCpy $INSTDIR $AskedFolder
  ${ElseIf} $0 != ""
    StrCpy $INSTDIR $0
  ${EndIf}
FunctionEnd

Function .onInit
  ${If} ${IsNativeIA32}
  ${OrIfNot} ${AtLeastWin10}
  ${OrIfNot} ${AtLeastBuild} ${OLDEST_BUILD}
    !insertmacro Refuse NeedsWindows
  ${EndIf}
  SetRegView 64
  StrCpy $AskedFolder $INSTDIR
  !insertmacro MULTIUSER_INIT
  Call ReadSwitches
FunctionEnd

Function RequireWritableFolder
  CreateDirectory $INSTDIR
  ClearErrors
  GetTempFileName $0 $INSTDIR
  ${If} ${Errors}
    !insertmacro Refuse NotWritable
  ${EndIf}
  Delete $0
FunctionEnd

; Its own uninstaller knows its files: none is left for the new version to load by mistake.
Function RemovePreviousVersion
  ReadRegStr $1 SHCTX "${ENTRY}" InstallLocation
  ${If} $1 != ""
  ${AndIf} ${FileExists} "$1\Uninstall.exe"
    !insertmacro RequireClosed "$1\eeldesk.exe"
    !insertmacro RequireClosed "$1\eeldesk-cli.exe"
    ClearErrors
    ExecWait '"$1\Uninstall.exe" /S _?=$1' $0
    ${If} ${Errors}
    ${OrIf} $0 != 0
      !insertmacro Refuse NotRemoved
    ${EndIf}
    Delete "$1\Uninstall.exe"
    RMDir $1
  ${EndIf}
FunctionEnd

Section
  Call RequireWritableFolder
  Call RemovePreviousVersion
  SetOutPath $INSTDIR
  File /r "${PAYLOAD}\*"
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  CreateShortcut /NoWorkingDir "$SMPROGRAMS\EelDesk.lnk" "$INSTDIR\eeldesk.exe"

  WriteRegStr SHCTX "${EXTENSION}" "" EelDesk.Project
  WriteRegStr SHCTX "${FILE_TYPE}" "" "$(FileType)"
  WriteRegStr SHCTX "${FILE_TYPE}\DefaultIcon" "" "$INSTDIR\eeldesk.exe,0"
  WriteRegStr SHCTX "${FILE_TYPE}\shell\open\command" "" '"$INSTDIR\eeldesk.exe" "%1"'
  !insertmacro RefreshExplorer

  WriteRegStr SHCTX "${ENTRY}" DisplayName EelDesk
  WriteRegStr SHCTX "${ENTRY}" DisplayVersion "${VERSION}"
  WriteRegStr SHCTX "${ENTRY}" DisplayIcon "$INSTDIR\eeldesk.exe,0"
  WriteRegStr SHCTX "${ENTRY}" InstallLocation $INSTDIR
  WriteRegStr SHCTX "${ENTRY}" UninstallString '"$INSTDIR\Uninstall.exe"'
  WriteRegStr SHCTX "${ENTRY}" QuietUninstallString '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD SHCTX "${ENTRY}" EstimatedSize ${SIZE_KB}
  WriteRegDWORD SHCTX "${ENTRY}" NoModify 1
  WriteRegDWORD SHCTX "${ENTRY}" NoRepair 1
SectionEnd

; A machine may hold both kinds of installation: the folder says which one this is.
Function un.onInit
  SetRegView 64
  !insertmacro MULTIUSER_UNINIT
  Call un.MultiUser.InstallMode.CurrentUser
  ReadRegStr $0 HKLM "${ENTRY}" InstallLocation
  ${If} $0 == $INSTDIR
    Call un.MultiUser.InstallMode.AllUsers
    ${If} $MultiUser.InstallMode != AllUsers
      !insertmacro Refuse NeedsAdministrator
    ${EndIf}
  ${EndIf}
FunctionEnd

Section Uninstall
  !insertmacro RequireClosed "$INSTDIR\eeldesk.exe"
  !insertmacro RequireClosed "$INSTDIR\eeldesk-cli.exe"
  ; File by file, so that a project saved in the program's folder survives.
  !include /CHARSET=UTF8 "${REMOVALS}"
  Delete "$INSTDIR\Uninstall.exe"
  RMDir $INSTDIR

  ReadRegStr $0 SHCTX "${ENTRY}" InstallLocation
  ${If} $0 == $INSTDIR
    Delete "$SMPROGRAMS\EelDesk.lnk"
    DeleteRegKey SHCTX "${EXTENSION}"
    DeleteRegKey SHCTX "${FILE_TYPE}"
    DeleteRegKey SHCTX "${ENTRY}"
    !insertmacro RefreshExplorer
  ${EndIf}

  ; Compiled code only. Settings and recovery copies lie beside it, and stay.
  SetShellVarContext current
  RMDir /r "$LOCALAPPDATA\EelDesk\cache\numba"
SectionEnd
